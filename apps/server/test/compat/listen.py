"""Listens with python-socketio by polling, and prints a line for each event."""
import sys

import socketio

url, token = sys.argv[1:]
auth = {"token": token}
client = socketio.Client()


@client.on("*")
def remember(event, data):
    # Handlers run in threads of their own, so each line is one write.
    sys.stdout.write(f"{event} {data.get('title', '')}\n")
    sys.stdout.flush()
    if event == "position":
        auth.setdefault("since", data["cursor"])


client.connect(url, auth=auth, transports=["polling"], wait_timeout=30)
sys.stdin.read()
