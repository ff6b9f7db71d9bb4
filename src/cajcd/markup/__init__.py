"""What Markdown and rST share: limits, the names of directives and roles, and a base reader."""
