"""Public files, from their publishers to a study's folders. Only `client` uses the network."""
