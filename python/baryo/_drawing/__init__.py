"""Results on a matplotlib axis. Only a method `plot` imports this, since matplotlib is optional."""
