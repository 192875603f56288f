"""What goes into a job and what comes out of it, on the service and on one machine alike."""
