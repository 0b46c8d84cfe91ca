import type { Table } from "./row.js";

export const CLOUD: Table = {
  rule: "deletion",
  what: "It destroys cloud resources.",
  rows: [
    {
      programs: "terraform tofu terragrunt",
      commands: ["destroy", "run-all|run destroy", "state rm", "workspace delete"],
    },
    {
      programs: "terraform tofu terragrunt",
      commands: ["apply", "run-all apply"],
      with: "-destroy --destroy",
    },
    { programs: "pulumi", commands: ["destroy|down", "stack rm"], unless: "--preview-only" },
    { programs: "cdk aws-cdk cdktf helmfile vagrant", commands: ["destroy"] },
    { programs: "serverless sls sst", commands: ["remove"] },
    { programs: "sam eksctl kops amplify", commands: ["delete"] },
    { programs: "kubectl oc", commands: ["delete|drain"] },
    { programs: "helm", commands: ["uninstall|delete|del|un"] },
    { programs: "argocd flux", commands: ["app delete", "uninstall|delete"] },
    {
      programs: "aws",
      commands: [
        "* delete-*|terminate-*|purge-*|batch-delete-*|deregister-*|schedule-key-deletion",
        "s3 rb|rm",
      ],
    },
    { programs: "aws", commands: ["s3 sync"], with: "--delete" },
    {
      programs: "gcloud az doctl hcloud linode-cli scw oci openstack ibmcloud",
      commands: ["** delete|delete-batch|destroy|purge|terminate", "storage|compute ** rm"],
    },
    { programs: "gsutil bq s3cmd mc", commands: ["rm|rb|del"] },
    { programs: "rclone", commands: ["purge|delete"] },
    { programs: "heroku", commands: ["destroy|*:destroy|pg:reset"] },
    { programs: "fly flyctl", commands: ["** destroy|delete"] },
    { programs: "vercel", commands: ["remove|rm", "project|projects|domains rm|remove"] },
    { programs: "netlify firebase", commands: ["*:delete|database:remove"] },
    { programs: "wrangler railway supabase pscale neonctl", commands: ["** delete"] },
    { programs: "turso", commands: ["db destroy"] },
    { programs: "gh glab", commands: ["repo delete"] },
  ],
};

export const DATA: Table = {
  rule: "deletion",
  what: "It drops or empties a database, or the volume that holds one.",
  rows: [
    { programs: "dropdb pg_dropcluster", commands: [""] },
    { programs: "mysqladmin mariadb-admin", commands: ["** drop"] },
    {
      programs: "rails rake",
      commands: ["** db:drop|db:drop:*|db:reset|db:purge|db:migrate:reset|db:truncate_all"],
    },
    { programs: "prisma", commands: ["migrate reset"] },
    { programs: "prisma", commands: ["db push"], with: "--force-reset --accept-data-loss" },
    { programs: "supabase", commands: ["db reset"] },
    { programs: "manage.py django-admin", commands: ["flush|reset_db"] },
    { programs: "artisan", commands: ["migrate:fresh|migrate:reset|migrate:refresh|db:wipe"] },
    {
      programs: "sequelize sequelize-cli typeorm console",
      commands: ["db:drop|schema:drop|doctrine:*:drop"],
    },
    { programs: "mix", commands: ["ecto.drop|ecto.reset"] },
    { programs: "dotnet", commands: ["ef database drop"] },
    { programs: "flyway liquibase dbmate", commands: ["clean|dropAll|drop-all|drop"] },
    { programs: "docker podman", commands: ["volume prune|rm|remove", "system reset"] },
    { programs: "docker podman", commands: ["system prune"], with: "--volumes -a --all" },
  ],
};

export const MACHINE: Table = {
  rule: "deletion",
  what: "It damages or stops this machine.",
  rows: [
    {
      programs: "diskutil",
      commands: [
        "erase*|zeroDisk|randomDisk|secureErase|partitionDisk|reformat",
        "apfs delete*|erase*",
      ],
    },
    { programs: "zfs zpool", commands: ["destroy"], unless: "-n" },
    { programs: "cryptsetup", commands: ["luksFormat|erase|luksErase"] },
    { programs: "nvme", commands: ["format|sanitize"] },
    { programs: "mdadm hdparm", commands: [""], with: "--zero-superblock --security-erase" },
    {
      programs: "systemctl",
      commands: [
        "poweroff|reboot|halt|kexec",
        "stop|disable|mask ssh*|systemd-*|networking|NetworkManager|firewalld",
      ],
    },
    { programs: "ufw", commands: ["disable|reset"] },
  ],
};
