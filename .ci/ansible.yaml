# Dell's collection drives the simulator, and `asm` checks what it did. Run it through `.ci/ansible`.
- hosts: localhost
  gather_facts: false
  vars:
    template: Two-node ESXi cluster
  module_defaults:
    dellemc.powerflex.info: &connection
      hostname: 127.0.0.1
      port: "{{ simulator_port }}"
      username: admin
      password: admin
      validate_certs: false
    dellemc.powerflex.resource_group: *connection
  tasks:
    - name: List the inventory
      dellemc.powerflex.info:
        gather_subset: [managed_device, service_template, deployment, firmware_repository]
      register: everything
      failed_when: >-
        everything is failed or everything.ManagedDevices | length != 24 or everything.Deployments != []
        or everything.ServiceTemplates[0].templateName != template or everything.FirmwareRepository == []

    - name: Filter, sort and page
      dellemc.powerflex.info:
        gather_subset: [managed_device]
        filters: [{filter_key: deviceType, filter_operator: equal, filter_value: RackServer}]
        sort: -serviceTag
        limit: 3
      register: racks
      failed_when: >-
        racks is failed or racks.ManagedDevices | map(attribute='serviceTag') | list !=
        (everything.ManagedDevices | selectattr('deviceType', 'eq', 'RackServer') | map(attribute='serviceTag') | sort(reverse=true))[:3]

    - name: A column that does not exist gives no items
      dellemc.powerflex.info:
        gather_subset: [managed_device]
        filters: "{{ item.filters | default(omit) }}"
        sort: "{{ item.order | default(omit) }}"
      loop:
        - order: nothing
        - filters: [{filter_key: nothing, filter_operator: equal, filter_value: x}]
      register: refused
      failed_when: refused is failed or refused.ManagedDevices != []

    - name: A template that lacks values is not valid
      dellemc.powerflex.resource_group: {resource_group_name: web, template_name: "{{ template }}", validate: true}
      register: invalid
      failed_when: "'needs a value' not in invalid.msg | default('')"

    - name: Fill in the template, which the collection cannot do
      ansible.builtin.command:
        cmd: >-
          asm service-template edit --name '{{ template }}' --set-file admin_password=-
          --set 'Server 1.os_host_name=esx-01' --set 'Server 2.os_host_name=esx-02'
        stdin: example

    - name: Validate
      dellemc.powerflex.resource_group: {resource_group_name: web, template_name: "{{ template }}", validate: true}
      register: valid
      failed_when: valid is failed or valid is changed

    - name: Deploy
      dellemc.powerflex.resource_group: &web {resource_group_name: web, template_name: "{{ template }}"}
      register: first
      failed_when: first is failed or first is not changed

    - name: Wait for the deployment
      ansible.builtin.command: &wait asm deployment wait-until-deployed --name web --interval 1ms
      register: deployed
      failed_when: deployed.rc != 0 or (deployed.stdout | from_json).deploymentDevice | length != 2

    - name: Deploy again, which changes nothing
      dellemc.powerflex.resource_group: *web
      register: second
      failed_when: second is failed or second is changed

    - name: Describe it, and add a node
      dellemc.powerflex.resource_group: {resource_group_name: web, description: Web tier, scaleup: true, clone_node: Server 2}

    - name: Wait for the node
      ansible.builtin.command: *wait
      register: scaled
      failed_when: >-
        scaled.rc != 0 or (scaled.stdout | from_json).deploymentDevice | length != 3
        or (scaled.stdout | from_json).deploymentDescription != 'Web tier'

    - name: Delete
      dellemc.powerflex.resource_group: {resource_group_name: web, state: absent}

    - name: Wait until it is gone
      dellemc.powerflex.info: {gather_subset: [deployment]}
      register: left
      until: left.Deployments == []
      retries: 5
      delay: 0
