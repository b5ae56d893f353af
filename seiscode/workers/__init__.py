"""The worker pool: one function, run in warm subprocesses, for batches and for the service."""
