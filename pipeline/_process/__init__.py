"""How gearfea's own processes start and end. It imports nothing here, so that start-up is quick."""
