"""Finding the fields of the front matter, in labelled lines, unlabelled lines and YAML."""
