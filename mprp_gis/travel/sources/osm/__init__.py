"""OpenStreetMap: what its tags mean for a truck, and how its files and servers are read."""
