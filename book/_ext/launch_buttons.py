"""Sphinx extension: Binder and Colab buttons, once `repository.url` is set in `_config.yml`."""

from html import escape

from sphinx.application import Sphinx


def add_buttons(app: Sphinx) -> None:
    options = app.config.html_theme_options
    if url := options.get("repository_url"):
        options["launch_buttons"].update(
            notebook_interface="jupyterlab",
            binderhub_url="https://mybinder.org",
            colab_url="https://colab.research.google.com",
        )
        install = f"%pip install git+{url}@{options['repository_branch']}"
        options["extra_footer"] += f"<br>On Colab, first run <code>{escape(install)}</code>."


def setup(app: Sphinx) -> None:
    app.connect("config-inited", lambda app, _: add_buttons(app))
