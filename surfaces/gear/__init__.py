"""One gear as it is cut, modified and measured."""
