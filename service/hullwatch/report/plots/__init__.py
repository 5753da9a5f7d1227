"""The pictures that `--plot` writes, each as a file of its own."""
