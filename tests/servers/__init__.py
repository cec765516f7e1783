"""Servers on loopback: real ones from Debian, and mocks of the hosted services."""
