"""A feed of readings: Authlib issues its OAuth tokens, and FastAPI serves its streams and its document.

This file holds only the data. The protocols are the two libraries' own.
"""

import logging
import sys
import threading
import time
from collections import Counter
from collections.abc import AsyncIterable
from typing import Annotated, Any

import anyio
import uvicorn
from authlib.integrations.flask_oauth2 import AuthorizationServer
from authlib.oauth2.rfc6749 import ClientMixin, TokenMixin, grants
from fastapi import Depends, FastAPI, Header, HTTPException, Request
from fastapi.openapi.models import OAuthFlowClientCredentials, OAuthFlows
from fastapi.security import OAuth2
from fastapi.sse import EventSourceResponse, ServerSentEvent
from flask import Flask
from pydantic import BaseModel
from starlette.types import Message, Receive, Scope, Send
from werkzeug.serving import make_server

LIFETIME = 2
READINGS = 10
# It needs escaping, both in a form and in Basic authentication.
SECRET = "s3cret: +/&=%"


class Client(ClientMixin):
    def get_client_id(self) -> str:
        return "reports"

    def check_client_secret(self, client_secret: str) -> bool:
        return client_secret == SECRET

    def check_endpoint_auth_method(self, method: str, endpoint: str) -> bool:
        return True

    def check_grant_type(self, grant_type: str) -> bool:
        return True

    def get_allowed_scope(self, scope: str) -> str:
        return scope or ""


class RefreshToken(TokenMixin):
    def __init__(self, text: str) -> None:
        self.text = text

    def check_client(self, client: Client) -> bool:
        return True

    def get_scope(self) -> str:
        return ""


expiries: dict[str, float] = {}
refresh_tokens: set[str] = set()
issued: Counter[str] = Counter()
METHODS = ["client_secret_basic", "client_secret_post"]


class ClientCredentials(grants.ClientCredentialsGrant):
    TOKEN_ENDPOINT_AUTH_METHODS = METHODS


class Password(grants.ResourceOwnerPasswordCredentialsGrant):
    def authenticate_user(self, username: str, password: str) -> str | None:
        return username if (username, password) == ("ann", "some-password") else None


class Refresh(grants.RefreshTokenGrant):
    """Takes each refresh token only once."""

    INCLUDE_NEW_REFRESH_TOKEN = True

    def authenticate_refresh_token(self, refresh_token: str) -> RefreshToken | None:
        return RefreshToken(refresh_token) if refresh_token in refresh_tokens else None

    def authenticate_user(self, refresh_token: RefreshToken) -> str:
        return "ann"

    def revoke_old_credential(self, refresh_token: RefreshToken) -> None:
        refresh_tokens.remove(refresh_token.text)


def save(token: dict[str, Any], request: Any) -> None:
    expiries[token["access_token"]] = time.monotonic() + token["expires_in"]
    issued[request.payload.grant_type] += 1
    if "refresh_token" in token:
        refresh_tokens.add(token["refresh_token"])


issuer = Flask("issuer")
issuer.config["OAUTH2_REFRESH_TOKEN_GENERATOR"] = True
issuer.config["OAUTH2_TOKEN_EXPIRES_IN"] = dict.fromkeys(["client_credentials", "password", "refresh_token"], LIFETIME)
authority = AuthorizationServer(issuer, lambda name: Client() if name == "reports" else None, save)
for grant in (ClientCredentials, Password, Refresh):
    authority.register_grant(grant)
issuer.add_url_rule("/token", "token", authority.create_token_response, methods=["POST"])
issuing = make_server("127.0.0.1", 0, issuer, threaded=True)

flow = OAuthFlowClientCredentials(tokenUrl=f"http://127.0.0.1:{issuing.port}/token")
refusals: Counter[str] = Counter()


def check_token(header: Annotated[str, Depends(OAuth2(flows=OAuthFlows(clientCredentials=flow)))]) -> None:
    if expiries.get(header.removeprefix("Bearer "), 0) < time.monotonic():
        refusals["401"] += 1
        raise HTTPException(401, "The token is not valid")


app = FastAPI(title="Feed", dependencies=[Depends(check_token)])


class Reading(BaseModel):
    number: int
    note: str


def reading(number: int) -> Reading:
    return Reading(number=number, note=f"Größe\n{number}")


@app.get("/counts", tags=["feed"])
async def counts() -> dict[str, int]:
    return issued + refusals


@app.post("/revoke", tags=["feed"], status_code=204)
async def revoke() -> None:
    expiries.clear()


@app.get("/events", tags=["feed"], response_class=EventSourceResponse)
async def events(
    request: Request, cut_every: int = 0, silent: bool = False, last_event_id: Annotated[int, Header()] = 0
) -> AsyncIterable[Reading]:
    for number in range(last_event_id + 1, READINGS + 1):
        yield ServerSentEvent(data=reading(number), id=str(number), event="reading")
        await anyio.sleep(60 if silent else 0.05)
        if cut_every and number % cut_every == 0:
            request.state.is_cut = True
            return


@app.get("/lines", tags=["feed"])
async def lines(cut_after: int = 0) -> AsyncIterable[Reading]:
    for number in range(1, READINGS + 1):
        yield reading(number)
        if number == cut_after:
            await anyio.sleep(0.05)
            raise ConnectionError("The connection is cut on purpose")


async def with_cuts(scope: Scope, receive: Receive, send: Send) -> None:
    """FastAPI ends a stream of events properly even if its handler fails, so the cut is made here."""

    async def send_unless_cut(message: Message) -> None:
        if scope.get("state", {}).get("is_cut") and not message.get("more_body"):
            raise ConnectionError("The connection is cut on purpose")
        await send(message)

    await app(scope, receive, send_unless_cut)


logging.getLogger("werkzeug").setLevel(logging.WARNING)
threading.Thread(target=issuing.serve_forever, daemon=True).start()
uvicorn.run(with_cuts, host="127.0.0.1", port=int(sys.argv[1]), timeout_graceful_shutdown=1)
