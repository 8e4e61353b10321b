"""Reading users' CSV and xlsx tables. What is not certain is refused, with the key that says it."""
