"""Speed and memory, measured against the targets and beside other tools."""
