"""Reading a source file: its encoding, its article, its parser and the guards."""
