"""Where Redis is. Celery and the health check get the same address and the same checks of its certificate."""

import ssl
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from django.core.exceptions import ImproperlyConfigured

from robot import configuration as env
from robot.folders import DataFolder
from robot.outside import ca_file

_CHECKS = {"required": ssl.CERT_REQUIRED, "optional": ssl.CERT_OPTIONAL, "none": ssl.CERT_NONE}


def broker(data: DataFolder) -> tuple[str, dict[str, Any]]:
    """The URL without its `ssl_…` options, and those as redis-py's arguments."""
    if not env.url("REDIS_URL", ("redis", "rediss"), "redis://host:6379/0"):
        return f"redis+socket://{data.valkey_socket}", {}
    url = urlsplit(env.text("REDIS_URL"))
    if url.scheme != "rediss":
        return url.geturl(), {}
    options = dict(parse_qsl(url.query))
    given = {name: options.pop(name) for name in list(options) if name.startswith("ssl_")}
    # Celery's manual writes CERT_REQUIRED, and redis-py's writes required.
    check = _CHECKS.get(given.get("ssl_cert_reqs", "required").lower().removeprefix("cert_"))
    if check is None:
        raise ImproperlyConfigured("In REDIS_URL, ssl_cert_reqs must be required or none.")
    by_name = check != ssl.CERT_NONE and given.get("ssl_check_hostname", "").lower() not in ("false", "0")
    tls = {"ssl_ca_certs": ca_file("REDIS_CA_FILE"), **given}
    tls_checks = {"ssl_cert_reqs": check, "ssl_check_hostname": by_name}
    return url._replace(query=urlencode(options)).geturl(), tls | tls_checks
