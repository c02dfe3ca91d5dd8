"""What tests take from the machine, and what they must not."""

import os

SITE_SETTINGS = {
    *("DJANGO_SETTINGS_MODULE", "DATA_DIR", "DATABASE_URL", "REDIS_URL", "SECRET_KEY", "DEBUG", "DEMO"),
    *("SITE_URL", "ALLOWED_HOSTS", "TRUSTED_PROXIES", "EMAIL_URL", "DEFAULT_FROM_EMAIL"),
    *(
        "WEB_PROCESSES",
        "WORKER_PROCESSES",
        "UPLOADS_PER_HOUR",
        "API_READS_PER_MINUTE",
        "API_WRITES_PER_MINUTE",
    ),
    *("MAILS_PER_DAY", "BACKUPS_KEPT", "BACKUP_DIR", "DATABASE_CONNECTIONS", "REDIS_CA_FILE"),
    *("UNPROVED_ADDRESSES_PER_HOUR", "KEEP_PERSONAL_DATA_DAYS"),
    *("MAILBOX_URL", "MAILBOX_ADDRESS", "MAILBOX_CA_FILE", "EXCHANGE_ALLOWED_NETWORKS", "EXCHANGE_CA_FILE"),
}


def clean_environment(**settings):
    """This process's environment with only the given site settings, so that no test touches a real site."""
    kept = {name: value for name, value in os.environ.items() if name not in SITE_SETTINGS}
    return kept | {name: str(value) for name, value in settings.items()}
