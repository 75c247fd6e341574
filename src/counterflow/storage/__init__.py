"""What is kept on disk: paths, stores, atomic writes and hashes."""
