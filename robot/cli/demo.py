from robot.cli.serve import Data, Host, Port, run_until_stopped


def demo(port: Port = 8000, data: Data = None, host: Host = "127.0.0.1") -> None:
    """Run the site with simulated contests, and a sign-in for each role."""
    run_until_stopped(host, port, data, demo=True)
