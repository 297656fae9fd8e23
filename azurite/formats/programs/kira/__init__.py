"""The two YAML files of Kira, which Reduze shares."""
