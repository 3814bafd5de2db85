"""Says why a request is left unserved."""
