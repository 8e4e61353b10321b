"""Charts and pictures as SVG and PNG. Nothing here knows of gears."""
