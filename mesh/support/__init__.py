"""The rest of a gear, around the loaded teeth: far teeth, web, hub and shaft."""
