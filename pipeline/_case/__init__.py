"""The case file: its schema, its loading, and the messages that refuse a faulty one."""
