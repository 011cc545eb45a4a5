"""The application: tables, studies, their presentation, and the command. It uses only the framework's public names."""
