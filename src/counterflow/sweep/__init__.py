"""From a config to runs, shards and datasets. Nothing here names a particular model."""
