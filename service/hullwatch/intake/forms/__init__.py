"""The IACS thickness measurement forms, TM1 to TM7, as gauging firms fill them in."""
