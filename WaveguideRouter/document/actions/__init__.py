"""What commands and macro calls do to a document: connect, route, steer, fit and check."""
