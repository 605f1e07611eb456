"""Checks plans and their certificates, independently of the engines."""
