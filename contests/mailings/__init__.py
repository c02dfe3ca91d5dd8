"""Results by mail: who gets one (`starting`), and what it says (`letters`). `contests.outbox` sends them."""
