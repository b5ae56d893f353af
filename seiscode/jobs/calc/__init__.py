"""Side calculations: each takes one input model and gives one sheet."""
