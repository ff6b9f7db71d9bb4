"""The ledger (台账), which records what has been given out for good."""
