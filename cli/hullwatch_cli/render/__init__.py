"""What the commands print for people. `terminal` does the printing; the rest choose the words."""
