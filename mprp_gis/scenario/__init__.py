"""What the user asks for. This package loads nothing heavy, so that help comes at once."""
