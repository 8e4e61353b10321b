"""A blank, the tools that cut it, and the envelope that they leave."""
