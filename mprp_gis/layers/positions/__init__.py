"""Rows to places on the globe: coordinate columns, the CRS, and outliers."""
