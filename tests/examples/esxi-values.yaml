# Values for the simulator's template "Two-node ESXi cluster". `asm deploy --print-values` lists every setting.
format: 1

all:
  admin_password: {env: ESX_PASSWORD}

components:
  Server 1:
    os_host_name: esx-01
  Server 2:
    os_host_name: esx-02
