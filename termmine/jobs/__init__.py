"""Harvest, verify and check, each once, for the command line, the page, MCP and Python."""
