"""Arguments, the terminal and the doctor. It imports nothing here, so that start-up is instant."""
