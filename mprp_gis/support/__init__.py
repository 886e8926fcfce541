"""What every part needs: errors, clock times, the sphere, files and compiling."""
