"""The language features. Each module here has a function `register`, which takes the `Services`."""

import importlib
import pkgutil

from treewright_server.services import Services


def register_features(services: Services) -> None:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}").register(services)
