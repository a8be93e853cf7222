"""Values to steps, eligibility and findings. Nothing here touches a file."""
