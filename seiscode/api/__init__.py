"""The jobs from Python. The public names are those in `seiscode.__all__`."""
