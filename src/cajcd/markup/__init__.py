"""What Markdown and rST share: the names of directives and roles, limits, and warnings."""
