"""Pickles from version 0.1.0 name `Root` as being in this module."""

from ._roots import Root

__all__ = ["Root"]
