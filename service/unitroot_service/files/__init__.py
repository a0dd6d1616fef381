"""Reading time series out of the files that people save: see `reader.parse_file`."""
