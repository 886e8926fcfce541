"""Turn stops at addresses and on lines back into calls at stretches of kerb."""
