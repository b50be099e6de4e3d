from survwidgets.teaching import configure_server

configure_server(get_config())  # noqa: F821
