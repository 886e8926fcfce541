"""Many scenarios at once, on this machine's cores or on a Dask cluster. Start at sweeping.py."""
