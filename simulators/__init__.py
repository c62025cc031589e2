"""Simulated Stoker, HomeController and COHEAT devices on real sockets and a pty."""
