"""Another program's model: checking its tables, or turning them into a building file."""
