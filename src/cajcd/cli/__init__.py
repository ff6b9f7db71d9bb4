"""The cajcd command, one module per subcommand."""
