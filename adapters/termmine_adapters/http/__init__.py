"""Sending requests: the client and its guards, pacing, retries, caching and replay."""
