"""A real IMAP server on loopback, with its own configuration, certificate and mail."""

import grp
import os
import pwd
import shutil
import socket
import ssl
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
import trustme
from imapclient import IMAPClient

from tests.plugins.stack import wait_for

PASSWORD = "correct-horse"

_CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/log
protocols = imap
listen = 127.0.0.1
ssl = required
ssl_cert = <{folder}/server.pem
ssl_key = <{folder}/server.pem
default_internal_user = {user}
default_internal_group = {group}
default_login_user = {login_user}
first_valid_uid = 1
auth_failure_delay = 0
mail_location = maildir:{folder}/mail/%u
mail_fsync = never
passdb {{
  driver = static
  args = password={password}
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/mail/%u
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {plain_port}
  }}
  inet_listener imaps {{
    port = {port}
  }}
}}
"""


class Dovecot:
    """Any user name has a mailbox."""

    def __init__(self, folder):
        self.folder, self.ca_file = folder, str(folder / "ca.pem")
        with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
            self.port, self.plain_port = one.getsockname()[1], other.getsockname()[1]

    def client(self, user):
        tls = ssl.create_default_context(cafile=self.ca_file)
        client = IMAPClient("127.0.0.1", self.port, ssl_context=tls, timeout=30)
        client.login(user, PASSWORD)
        return client


@contextmanager
def running_dovecot():
    program = shutil.which("dovecot", path=f"{os.environ['PATH']}:/usr/sbin")
    if not program:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(
            "Install dovecot-imapd for this test."
        )
    # Started by root it must change to other users, and they cannot enter pytest's folders.
    with tempfile.TemporaryDirectory(prefix="dovecot-") as name:
        server = Dovecot(Path(name))
        configuration, log = _configure(server), server.folder / "log"
        log.touch()
        process = subprocess.Popen([program, "-F", "-c", configuration])
        try:
            wait_for(lambda: process.poll() is not None or "starting up" in log.read_text(), 30)
            assert process.poll() is None, log.read_text()
            yield server
        finally:
            process.terminate()
            process.wait(30)


def _configure(server):
    folder, is_root = server.folder, os.geteuid() == 0
    user = pwd.getpwnam("dovecot") if is_root else pwd.getpwuid(os.geteuid())
    folder.chmod(0o711)
    (folder / "mail").mkdir(0o700)
    os.chown(folder / "mail", user.pw_uid, user.pw_gid)
    authority = trustme.CA()
    authority.cert_pem.write_to_path(server.ca_file)
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(folder / "server.pem")
    path = folder / "dovecot.conf"
    path.write_text(
        _CONFIGURATION.format(
            **vars(server),
            user=user.pw_name,
            group=grp.getgrgid(user.pw_gid).gr_name,
            login_user="dovenull" if is_root else user.pw_name,
            password=PASSWORD,
        )
    )
    return path
