"""The guarantee, proved in Coq, and its tie to the Python. docs/formal.md says what is proved and what is trusted."""
