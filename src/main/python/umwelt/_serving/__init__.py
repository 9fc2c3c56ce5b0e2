"""Serves Python environments as worlds."""
