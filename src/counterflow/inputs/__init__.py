"""What users give: text files, YAML and values, and the error that names their faults."""
