"""The HomeController family, through Home Assistant."""
