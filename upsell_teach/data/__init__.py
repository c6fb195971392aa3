"""From a user's files to offers: market files, booking logs and estimation."""
