"""Ground-motion results as JSON, documents, terminal text and files."""
