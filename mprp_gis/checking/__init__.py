"""Score rounds that someone else made or edited."""
