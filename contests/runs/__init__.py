"""From the database to the engine and back: `inputs` reads, `storing` writes, `working` decides when."""
