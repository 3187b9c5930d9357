"""Dell's Python client against `asm-sim --appliance powerflex`, with `asm` as a second witness.

Run it through `.ci/pypowerflex`. PROGRAMS names the folder that holds `asm` and `asm-sim`.
"""

import copy
import json
import logging
import os
import subprocess
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from PyPowerFlex import PowerFlexClient
from PyPowerFlex.exceptions import PowerFlexClientException

Item = dict[str, Any]
Lister = Callable[..., list[Item]]

PROGRAMS = Path(os.environ["PROGRAMS"]).resolve()
# More than the default page of 50.
DEVICES = 60
TIMEOUT_SECONDS = 60
WAIT = ["--wait", "--interval", "1ms"]


def column(items: list[Item], key: str) -> list[Any]:
    return [item[key] for item in items]


def filled(template: Item) -> Item:
    """A copy of the template with a value in every setting that needs one."""
    template = copy.deepcopy(template)
    for component in template["components"]:
        for resource in component["resources"]:
            for setting in resource["parameters"]:
                if setting["requiredAtDeployment"]:
                    setting["value"] = f"{component['id']}-{setting['id']}"
    return template


class PyPowerFlexTest(unittest.TestCase):
    """Each test has a simulator of its own, over TLS, and both clients verify its certificate."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.certificate = self.folder / "certificate.pem"
        options = ["--appliance", "powerflex", "--devices", str(DEVICES), "--tls"]
        simulator = subprocess.Popen(
            [PROGRAMS / "asm-sim", *options, "--write-certificate", self.certificate],
            stdout=subprocess.PIPE,
            text=True,
        )
        self.addCleanup(simulator.communicate)
        self.addCleanup(simulator.kill)
        assert simulator.stdout is not None
        self.url = simulator.stdout.readline().strip()
        self.assertRegex(self.url, r"^https://127\.0\.0\.1:\d+$")
        self.dell = self.log_in("admin")

    def log_in(self, password: str) -> PowerFlexClient:
        client = PowerFlexClient(
            gateway_address="127.0.0.1",
            gateway_port=urlsplit(self.url).port,
            username="admin",
            password=password,
            verify_certificate=True,
            certificate_path=str(self.certificate),
            timeout=TIMEOUT_SECONDS,
        )
        client.initialize()
        return client

    def asm(self, *arguments: str, body: Item | None = None) -> Any:
        """Runs our own client, without the user's profiles and variables, and parses what it prints."""
        connection = ["--host", self.url, "--user", "admin", "--auth", "bearer"]
        options = [*connection, "--ca-file", str(self.certificate), "--yes", "--output", "json"]
        if body is not None:
            options += ["--body", "-"]
        result = subprocess.run(
            [PROGRAMS / "asm", *arguments, *options],
            input="" if body is None else json.dumps(body),
            env={"ASM_PASSWORD": "admin", "XDG_CONFIG_HOME": str(self.folder)},
            capture_output=True,
            text=True,
            timeout=TIMEOUT_SECONDS,
            check=False,
        )
        self.assertEqual(result.returncode, 0, result.stderr)
        return json.loads(result.stdout) if result.stdout else None

    def deploy(self, name: str) -> str:
        """Fetches a template with Dell's client and deploys it with ours.

        Dell's `deployment.create` sends `{}` whatever it is given.
        """
        template = self.dell.service_template.get_by_id("template-esxi", for_deployment=True)
        body = {"deploymentName": name, "serviceTemplate": filled(template)}
        return str(self.asm("deployment", "create", *WAIT, body=body)["id"])

    def deployed_servers(self) -> set[str]:
        devices = self.asm("managed-device", "list", "--filter", "eq,state,DEPLOYED")
        return set(column(devices, "refId"))

    def check_listing(self, get: Lister, name: str, key: str) -> None:
        """Checks a list that holds beta, gamma and alpha in that order. `name` is the column for `key`."""

        def names(**arguments: Any) -> list[str]:
            return column(get(**arguments), key)

        ours = [f"eq,{name},alpha,beta,gamma"]
        self.assertEqual(names()[-3:], ["beta", "gamma", "alpha"])
        self.assertEqual(names(filters=[f"eq,{name},gamma"]), ["gamma"])
        self.assertEqual(names(filters=[*ours, f"co,{name},et"]), ["beta"])
        self.assertEqual(names(filters=ours, sort=name), ["alpha", "beta", "gamma"])
        pages = [names(filters=ours, sort=f"-{name}", limit=2, offset=at) for at in (0, 2, 4)]
        self.assertEqual(pages, [["gamma", "beta"], ["alpha"], []])

    def test_login(self) -> None:
        self.assertEqual(self.dell.system.api_version(), "4.5")
        with self.assertRaisesRegex(Exception, "Login failed.*401"):
            self.log_in("wrong")

    def test_devices(self) -> None:
        get = self.dell.managed_device.get
        everything = self.asm("managed-device", "list")
        self.assertEqual(len(everything), DEVICES)
        self.assertEqual(get(), everything[:50])

        tags = sorted(column(everything, "serviceTag"), reverse=True)
        pages = [get(sort="-serviceTag", limit=25, offset=at) for at in (0, 25, 50)]
        self.assertEqual(
            [column(page, "serviceTag") for page in pages], [tags[:25], tags[25:50], tags[50:]]
        )

        racks = [it for it in everything if it["deviceType"] == "RackServer"]
        outdated = [it for it in racks if it["compliance"] == "NONCOMPLIANT"]
        self.assertTrue(0 < len(outdated) < len(racks))
        self.assertEqual(
            get(filters=["eq,deviceType,RackServer", "eq,compliant,NONCOMPLIANT"]), outdated
        )

    def test_templates(self) -> None:
        for name in ("beta", "gamma", "alpha"):
            self.asm("service-template", "create", body={"templateName": name, "draft": True})
        get = self.dell.service_template.get
        self.check_listing(get, "name", "templateName")
        published = get(filters=["eq,draft,False"], full=True, include_attachments=False)
        self.assertEqual(column(published, "id"), ["template-esxi"])

    def test_template_for_deployment(self) -> None:
        template = self.dell.service_template.get_by_id("template-esxi", for_deployment=True)
        self.assertEqual(column(template["components"], "type"), ["SERVER", "SERVER", "CLUSTER"])
        self.assertEqual(template, self.asm("service-template", "get", "template-esxi"))

    def test_deployments(self) -> None:
        ids = [self.deploy(name) for name in ("beta", "gamma", "alpha")]
        get = self.dell.deployment.get
        self.check_listing(get, "name", "deploymentName")
        self.assertEqual(
            column(get(full=True, include_devices=True, include_template=False), "id"), ids
        )

    def test_firmware_repositories(self) -> None:
        for name in ("beta", "gamma", "alpha"):
            self.asm("firmware-repository", "create", *WAIT, body={"name": name})
        get = self.dell.firmware_repository.get
        self.check_listing(get, "name", "name")
        self.assertEqual(column(get(related=True, bundles=True), "state"), ["available"] * 4)

    def test_editing_and_scaling_up_a_deployment(self) -> None:
        deployment_id = self.deploy("web")
        servers = self.deployed_servers()
        deployment = self.dell.deployment.get_by_id(deployment_id)
        components = deployment["serviceTemplate"]["components"]
        components.append({**components[0], "id": "server-3", "name": "Server 3"})
        # Dell's client sends these booleans and the number as "True", "False" and "1".
        changes = {
            "deploymentName": "shop",
            "retry": True,
            "teardown": False,
            "numberOfDeployments": 1,
        }
        edited = self.dell.deployment.edit(deployment_id, {**deployment, **changes})
        self.assertEqual(edited["status"], "pending")

        seen = self.asm("deployment", "wait-until-deployed", deployment_id, "--interval", "1ms")
        self.assertEqual({key: seen[key] for key in changes}, changes)
        held = seen["deploymentDevice"]
        self.assertEqual(column(held, "componentId"), ["server-1", "server-2", "server-3"])
        self.assertEqual(set(column(held[:2], "refId")), servers)
        self.assertEqual(self.deployed_servers(), servers | {held[2]["refId"]})

    def test_deleting_a_deployment_leaves_its_servers_deployed(self) -> None:
        kept = self.deploy("kept")
        deleted = self.deploy("deleted")
        servers = self.deployed_servers()
        self.assertEqual(len(servers), 4)
        self.dell.deployment.delete(deleted)

        self.asm("deployment", "wait-until-removed", deleted, "--interval", "1ms")
        self.assertEqual(column(self.asm("deployment", "list"), "id"), [kept])
        self.assertEqual(self.deployed_servers(), servers)
        with self.assertRaisesRegex(PowerFlexClientException, "No Deployment was found"):
            self.dell.deployment.get_by_id(deleted)

    def test_the_empty_body_of_dells_create_deploys_nothing(self) -> None:
        template = filled(self.dell.service_template.get_by_id("template-esxi"))
        with self.assertRaisesRegex(PowerFlexClientException, "needs a deploymentName"):
            self.dell.deployment.create({"deploymentName": "web", "serviceTemplate": template})
        self.assertEqual(self.asm("deployment", "list"), [])

    def test_a_bad_column_is_named(self) -> None:
        dell = self.dell
        for resource in (
            dell.managed_device,
            dell.service_template,
            dell.deployment,
            dell.firmware_repository,
        ):
            with self.subTest(resource.entity):
                with self.assertRaisesRegex(PowerFlexClientException, "PARSE002") as caught:
                    resource.get(sort="colour")
                self.assertIn('The column "colour" is not valid', str(caught.exception))
                with self.assertRaisesRegex(
                    PowerFlexClientException, 'The column "colour" is not valid'
                ):
                    resource.get(filters=["eq,colour,red"])


if __name__ == "__main__":
    # Dell's client would otherwise use any proxy that the environment names, even for loopback.
    os.environ["no_proxy"] = "127.0.0.1"
    # It also logs each error that it raises, and these tests cause some on purpose.
    logging.disable(logging.ERROR)
    unittest.main()
