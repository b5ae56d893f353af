"""A structure and a code in, one frozen result out."""
