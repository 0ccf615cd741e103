apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
  - autoscaler.yaml
  - disruption-budget.yaml
patches:
  - path: deployment.yaml
images:
  - name: valvesizer
    newName: registry.example/valvesizer # where you pushed the image
