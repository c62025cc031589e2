"""A HomeController 3.0.0 server, which passes commands from clients to devices."""
