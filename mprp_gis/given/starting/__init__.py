"""Start a search from given rounds, and hold some of them as they are."""
