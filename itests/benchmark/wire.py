"""Just enough of a WebSocket client, on asyncio, to behave well or badly."""
import asyncio
import socket
import struct

FIN, TEXT, BINARY, CLOSE, PING, PONG = 0x80, 1, 2, 8, 9, 10


def frame(head, payload, announced=None):
    """Masked with zeros, which leaves the payload as it is."""
    size = len(payload) if announced is None else announced
    length = bytes([0x80 | size]) if size < 126 else struct.pack("!BH", 0xFE, size) if size < 65536 else struct.pack("!BQ", 0xFF, size)
    return bytes([head]) + length + bytes(4) + payload


class Peer:
    def __init__(self, reader, writer):
        self.reader, self.writer = reader, writer

    @classmethod
    async def connect(cls, port, path, headers=""):
        peer = cls(*await asyncio.open_connection("127.0.0.1", port))
        peer.writer.write(f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n{headers}"
                          "Sec-WebSocket-Key: AAECAwQFBgcICQoLDA0ODw==\r\nSec-WebSocket-Version: 13\r\n\r\n".encode())
        status = (await peer.reader.readuntil(b"\r\n\r\n"))[9:12]
        if status != b"101":
            peer.writer.close()
            raise ConnectionRefusedError(status.decode())
        return peer

    def send(self, payload, head=FIN | TEXT):
        self.writer.write(frame(head, payload))

    async def receive(self):
        """The next message. Answers pings, and raises at a close frame."""
        while True:
            head, size = await self.reader.readexactly(2)
            if size > 125:
                size = int.from_bytes(await self.reader.readexactly(2 if size == 126 else 8), "big")
            payload = await self.reader.readexactly(size)
            if head == FIN | CLOSE:
                raise ConnectionAbortedError(payload)
            if head == FIN | PING:
                self.send(payload, FIN | PONG)
            elif head != FIN | PONG:
                return payload

    async def close(self):
        self.send(struct.pack("!H", 1000), FIN | CLOSE)
        await self.reader.read()
        self.writer.close()

    def reset(self):
        if not self.writer.is_closing():
            self.writer.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        self.writer.transport.abort()
